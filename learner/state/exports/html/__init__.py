"""A sketch grammar as one HTML file, which needs no network."""

from base64 import b64encode
from collections.abc import Iterator
from hashlib import sha256
from importlib.resources import files

from jinja2 import Environment, StrictUndefined

from learner.engine import Learner
from learner.state.exports.html.content import content


def html_file(learner: Learner) -> Iterator[str]:
    template, style, script = (
        (files(__name__) / f"report.{kind}").read_text("utf-8") for kind in ("html", "css", "js")
    )
    environment = Environment(
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["number"] = "{:,}".format
    environment.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": (",", ":")}
    # The page's policy lets this script run and no other.
    digest = b64encode(sha256(script.encode()).digest()).decode()
    page = environment.from_string(template)
    return page.generate(content(learner), style=style, script=script, script_digest=digest)
