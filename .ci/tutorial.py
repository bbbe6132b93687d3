"""Follows docs/tutorial.md in the current folder: saves its files, runs its commands, and compares their output."""

import re
import subprocess
import sys
from pathlib import Path


def main() -> None:
    page = (Path(__file__).parents[1] / "docs/tutorial.md").read_text()
    blocks = re.findall(r"(.*?)^```(\w+)\n(.*?)^```", page, re.DOTALL | re.MULTILINE)
    if not blocks:
        sys.exit("the tutorial has no code")
    for prose, language, text in blocks:
        if language != "console":
            [name] = re.findall(r"Save \w+ as `(.+?)`", prose)
            Path(name).write_text(text)
            continue
        for step in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
            command, expected = step.split("\n", 1)
            ran = subprocess.run(command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
            if (ran.returncode, ran.stdout) != (0, expected):
                sys.exit(f"{command} ended with status {ran.returncode}, and printed:\n{ran.stdout}")
            print("ok:", command)


if __name__ == "__main__":
    main()
