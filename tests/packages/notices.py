"""Holds the notices in the packed tool to the libraries that it ships, and to what their own packages say.

Usage: notices.py TOOL.nupkg FOLDER_OF_RESTORED_PACKAGES
"""

import json
import re
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree


def faults(tool: zipfile.ZipFile, restored: Path) -> Iterator[str]:
    files = tool.namelist()
    notices = tool.read("THIRD-PARTY-NOTICES.md").decode()
    rows = {row[0]: row for row in re.findall(r"^\| (\S+) \| (\S+) \| (.+) \| <https.*", notices, re.M)}
    dependencies = json.loads(tool.read(next(name for name in files if name.endswith(".deps.json"))))
    target = dependencies["targets"][dependencies["runtimeTarget"]["name"]]
    shipped = [key for key, parts in target.items() if "runtime" in parts and not key.startswith("ModelDsl")]
    for stale in rows.keys() - {key.split("/")[0] for key in shipped}:
        yield f"{stale} is listed, but not shipped"
    for licence in set(re.findall(r"\| (MIT|\w+-\d[\w.-]*) \|", notices)):
        if f"licenses/{licence}.txt" not in files:
            yield f"the text of {licence} is missing"
    for key in shipped:
        name, folder = key.split("/")[0], restored / key.lower()
        if name not in rows:
            yield f"{name} is shipped, but not listed"
            continue
        own = ElementTree.parse(next(folder.glob("*.nuspec")))
        _, licence, holder = rows[name]
        if own.findtext(".//{*}license", licence) != licence:
            yield f"{name} gives its licence as {own.findtext('.//{*}license')}"
        # One package names its licence in the place of its copyright.
        if (line := own.findtext(".//{*}copyright", "")) not in holder and "licensed" not in line:
            yield f"{name} gives its copyright as {line}"
        for file in folder.iterdir():
            is_notice = file.is_file() and re.search("(?i)licen[cs]e|notice", file.name)
            if is_notice and not any(f"licenses/{key.lower()}/{file.name}" in path for path in files):
                yield f"{file.name} of {name} is not shipped"


if __name__ == "__main__":
    sys.exit("\n".join(faults(zipfile.ZipFile(sys.argv[1]), Path(sys.argv[2]))) or 0)
