"""Where the plugins and profiles are: inside an installed package, or beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent

CHECKOUT = None if (_PACKAGE / "plugins").is_dir() else _PACKAGE.parent
PROFILES = CHECKOUT / "config" if CHECKOUT else _PACKAGE / "profiles"
