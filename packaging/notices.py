"""Prints THIRD-PARTY-NOTICES.txt: the licence of everything that is linked into cyclepack.

The list comes from Cargo.lock, so that it cannot fall behind; CI compares it with the committed file.

    python3 packaging/notices.py > THIRD-PARTY-NOTICES.txt
"""

import json
import re
import subprocess
import sys
import textwrap
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TARGETS = ("x86_64-unknown-linux-gnu", "aarch64-unknown-linux-gnu", "x86_64-pc-windows-gnu", "aarch64-apple-darwin")

OPENING = """\
Third-party software in cyclepack

cyclepack is licensed under MIT or Apache-2.0, at your option. Its libraries, its command and its
Python package contain the software below. Ship this file and LICENSE-APACHE with them."""

COIN = """\
Copyright International Business Machines Corporation and others; see the header of each source file.
Both are used unmodified, under the Eclipse Public License 2.0, which follows. Their source code is
available under that licence at https://github.com/coin-or/Clp and https://github.com/coin-or/CoinUtils,
and, exactly as compiled here, in the crates clp-src and coinutils-src."""


@dataclass(frozen=True)
class Crate:
    name: str
    version: str
    licence: str
    folder: Path

    def offers_apache(self) -> bool:
        return "Apache-2.0" in re.split(r" OR |/", self.licence) and " AND " not in self.licence

    def notices(self) -> list[str]:
        """The texts that must go with this crate, apart from the Apache licence itself."""
        wanted = "NOTICE" if self.offers_apache() else "NOTICE|LICEN[CS]E(?!-APACHE)|COPYING|COPYRIGHT"
        files = [path for path in sorted(self.folder.iterdir()) if re.match(wanted, path.name) and path.is_file()]
        if not files and not self.offers_apache():
            sys.exit(f"{self.name} is under {self.licence} and has no licence file")
        return [read(path) for path in files]


def read(path: Path) -> str:
    return "\n".join(line.rstrip() for line in path.read_text(encoding="utf-8").splitlines()).strip("\n")


def cargo(*arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments, "--locked"], cwd=ROOT, encoding="utf-8")


def linked_crates() -> list[Crate]:
    tree = cargo("tree", "--edges=normal,no-proc-macro", "--prefix=none", *(f"--target={name}" for name in TARGETS))
    linked = {tuple(line.split()[:2]) for line in tree.splitlines() if not line.startswith("cyclepack ")}
    platforms = (f"--filter-platform={name}" for name in TARGETS)
    packages = json.loads(cargo("metadata", "--format-version=1", *platforms))["packages"]
    return [
        Crate(package["name"], package["version"], package["license"], Path(package["manifest_path"]).parent)
        for package in sorted(packages, key=lambda package: package["name"])
        if (package["name"], "v" + package["version"]) in linked
    ]


def section(title: str, *paragraphs: str) -> str:
    return "\n\n".join([f"{'=' * 100}\n{title}\n{'=' * 100}", *paragraphs])


def main() -> None:
    crates = {crate.name: crate for crate in linked_crates()}
    clp, utilities = crates["clp-src"], crates["coinutils-src"]
    coin_title = f"COIN-OR Clp {clp.version.split('+')[1]} and CoinUtils {utilities.version.split('+')[1]} (EPL-2.0)"
    under_apache = ", ".join(name for name, crate in crates.items() if crate.offers_apache())
    sections = [
        OPENING,
        section(coin_title, COIN, read(clp.folder / "Clp" / "LICENSE")),
        section(
            "The Rust standard library, and crates used under Apache-2.0",
            "The text of the licence is in LICENSE-APACHE.",
            textwrap.fill(under_apache, 100, break_on_hyphens=False),
        ),
    ]
    for crate in crates.values():
        if notices := crate.notices():
            sections.append(section(f"{crate.name} ({crate.licence})", *notices))
    sys.stdout.buffer.write(("\n\n\n".join(sections) + "\n").encode())


if __name__ == "__main__":
    main()
