"""Writes each C# block of the READMEs and the manual as a file, for the compiler to judge.

Usage: blocks.py REPOSITORY FOLDER

A block that starts with a using directive is a whole program, and goes to FOLDER/programs, named after its page.
Any other becomes a method of the class in Manual/Reader.cs, whose fields are the variables that a page takes as given.
"""

import re
import sys
from pathlib import Path

BLOCK = re.compile(r"^```(?:csharp|cs|c#)\n(.*?)^```", re.M | re.S)


def write_blocks(root: Path, folder: Path) -> None:
    (folder / "programs").mkdir()
    for page in [root / "README.md", root / "packaging/README.md", *root.glob("docs/*.md")]:
        text = page.read_text(encoding="utf-8")
        stem = re.sub(r"\W", "_", str(page.relative_to(root).with_suffix("")))
        for number, block in enumerate(BLOCK.finditer(text), 1):
            line = text.count("\n", 0, block.start(1)) + 1
            code = f'#line {line} "{page}"\n{block[1]}'
            if re.match(r"using [\w.]+;", block[1]):
                file = folder / f"programs/{stem}_{number}.cs"
            else:
                file = folder / f"Manual/{stem}_{number}.cs"
                code = f"partial class Reader {{ void {stem}_{number}() {{\n{code}}} }}\n"
            file.write_text(code, encoding="utf-8")


if __name__ == "__main__":
    write_blocks(Path(sys.argv[1]), Path(sys.argv[2]))
