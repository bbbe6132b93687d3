"""Follows the worked pages of the manual in the current folder: saves the files, runs the commands, compares output."""

import re
import subprocess
import sys
from pathlib import Path
from subprocess import PIPE, STDOUT


def follow(path: Path) -> None:
    page = path.read_text()
    blocks = re.findall(r"(.*?)^```(\w+)\n(.*?)^```", page, re.DOTALL | re.MULTILINE)
    if not blocks:
        sys.exit(f"{path} has no code")
    for prose, language, text in blocks:
        if language != "console":
            [name] = re.findall(r"Save \w+ as `(.+?)`", prose)
            Path(name).write_text(text)
            continue
        for step in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
            command, expected = step.split("\n", 1)
            ran = subprocess.run(command, shell=True, input="", stdout=PIPE, stderr=STDOUT, text=True, timeout=300)
            if (ran.returncode, ran.stdout) != (0, expected):
                sys.exit(f"{command} ended with status {ran.returncode}, and printed:\n{ran.stdout}")
            print("ok:", command)


if __name__ == "__main__":
    for page_name in ("tutorial.md", "exchanges.md"):
        follow(Path(__file__).parents[1] / "docs" / page_name)
