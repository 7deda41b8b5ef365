site_name: morph-learner
site_description: Learns the morphology of a language from raw text, and glosses texts in it
site_dir: build/site
exclude_docs: |
  *.py
  __pycache__/
strict: true
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
theme:
  name: readthedocs
  # It would be fetched from another site.
  highlightjs: false
  navigation_depth: 2
extra_css: [site.css]
plugins: [search]
nav:
  - Home: index.md
  - Tutorials:
      - Gloss your texts: tutorials/glossing.md
      - Study a child's input: tutorials/acquisition.md
      - Segment a stream and build a tokenizer: tutorials/tokenizer.md
  - How-to guides:
      - glossing.md
      - workbench.md
      - fieldworks.md
      - teaching.md
      - forms.md
      - replay.md
      - unspaced.md
      - segmenting.md
      - evaluating.md
      - operations.md
      - cluster.md
      - plugins.md
      - upgrading.md
  - Reference:
      - commands.md
      - settings.md
      - library.md
      - input.md
      - spelling.md
      - output.md
      - api.md
      - state.md
      - benchmarks.md
      - data.md
      - glossary.md
  - Explanation:
      - learning.md
      - boundary-model.md
      - grammar.md
      - glossing-method.md
      - architecture.md
