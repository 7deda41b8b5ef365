"""What `--help` and the manual's reference say about each command."""

from typing import NamedTuple


class About(NamedTuple):
    summary: str
    details: str
    # The arguments of a typical call.
    example: str


COMMANDS = {
    "learn": About(
        "Learn from files, folders or standard input.",
        "The format, the compression and the encoding are recognised from the content. "
        "When the input ends, the learner analyses every word again in the light of all"
        " the others, saves the state and prints a summary.",
        "texts/ --state s",
    ),
    "replay": About(
        "Learn from child-directed speech, in order of the child's age.",
        "It reports when each affix is acquired, and can write learning curves, "
        "overregularised forms and the answers to a wug test.",
        "Peter/ --gold mor --curve curve.png",
    ),
    "analyze": About(
        "Print the analysis of each word as a line of JSON.",
        "A word need not be attested, and nothing is learned from it.",
        "--state s walked blicking",
    ),
    "ask": About(
        "List the words or sentences that are most worth annotating.",
        "Each word comes with the learner's guess, so that you can correct the list in "
        "an editor and give it to `teach`.",
        "-n 20 --state s > corrections.txt",
    ),
    "teach": About(
        "Learn from your glossed texts, annotated words or inflected forms.",
        "A taught word keeps the analysis that you gave it, and other words are "
        "analysed in its light. If the folder has no state, one is started.",
        "story.eaf --state s",
    ),
    "gloss": About(
        "Fill in the morphemes and glosses that an interlinear file lacks, or convert it.",
        "Your own analyses stay as they are, and whatever is added is marked as a guess.",
        "story.eaf --state s --output story-glossed.eaf",
    ),
    "serve": About(
        "Open texts in your browser, to check and correct their glosses.",
        "It prints the address of the page, which only this machine can reach. Press "
        "Ctrl-C to stop it.",
        "story.eaf --state s",
    ),
    "segment": About(
        "Copy text, with a marker at each morpheme boundary.",
        "Capitals, spacing and punctuation stay as they are, and nothing is learned.",
        "story.txt --state s --marker=-",
    ),
    "inflect": About(
        "Print a word's form for some features, or with the affixes of another word.",
        "Features such as V;PST must have been taught. Affixes, and --like, work after "
        "raw text alone.",
        "wug --like walked --state s",
    ),
    "paradigm": About(
        "Print a word's forms, both attested and predicted.",
        "A predicted form is marked with a degree sign, so that you know what to ask a "
        "speaker for.",
        "walked --state s",
    ),
    "show": About(
        "Describe the grammar that has been learned.",
        "It lists the totals, the affixes with their order and variants, the signatures"
        " (sets of affixes that stems share), and likely slips in your glosses.",
        "--state s",
    ),
    "export": About(
        "Print the lexicon, a sketch grammar or a tokenizer for other programs.",
        "The result goes to standard output.",
        "--format html --state s > grammar.html",
    ),
    "compare": About(
        "Say how closely two words are related in meaning.",
        "The score rests on the words that occur near each, so both must be fairly "
        "common in the learned text.",
        "car cars --state s",
    ),
    "collapse": About(
        "Run the experiment of Hu et al. (2005) on merging signatures.",
        "A signature is a set of affixes that some stems share. The experiment merges "
        "those that are used alike, and prints how many bits that saves. The state is "
        "not changed.",
        "--state s",
    ),
    "evaluate": About(
        "Score the learner against analyses that are known to be right.",
        "It prints the scores and the worst errors, and learns nothing from the gold file.",
        "--state s --gold gold.tsv",
    ),
    "tune": About(
        "Fit the voters' weights to gold segmentations, and write a profile.",
        "It needs hundreds of segmented words; for a few, use `teach`. Give the profile"
        " to `learn` with --config.",
        "--state s --gold gold.tsv --output mine.toml",
    ),
    "plugins": About(
        "List the installed generators and voters.",
        "Generators propose analyses of a word, and voters score them. Each is listed "
        "with its package and with its weight, or whether it is on.",
        "--profile paper",
    ),
}
