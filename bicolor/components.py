"""Give a checkout's ``components/`` its installed name, ``bicolor.components``.

In an installed copy the package of that name lies beside this file, and Python prefers it.
"""

from pathlib import Path

__path__ = [str(Path(__file__).resolve().parents[1] / "components")]
