"""Stores a backup of today's demo beside the earlier ones: `python -m tests.stack.store_data_set FORMAT_VERSION`.

A stored set stands for data that is already in service. When a new migration cannot open it, mend the migration.
"""

import sys
import tempfile
from pathlib import Path

from tests.stack.installation import Installation

DATA_SET = Path(__file__).with_name("stored-data-set.zip")

if __name__ == "__main__":
    beside = DATA_SET.with_stem(f"{DATA_SET.stem}-{int(sys.argv[1])}")
    with tempfile.TemporaryDirectory() as folder, Installation(folder) as site:
        print(site.serve("--demo").command("backup", site.folder / "backup.zip"), end="")
        with beside.open("xb") as stored:
            stored.write((site.folder / "backup.zip").read_bytes())
