"""Replaces the stored data set with a backup of today's demo: `python -m tests.stack.store_data_set`.

The stored set stands for data that is already in service. When a new migration cannot open it, mend the migration.
"""

import shutil
import tempfile
from pathlib import Path

from tests.stack.installation import Installation

DATA_SET = Path(__file__).with_name("stored-data-set.zip")

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, Installation(folder) as site:
        print(site.serve("--demo").command("backup", site.folder / "backup.zip"), end="")
        shutil.copyfile(site.folder / "backup.zip", DATA_SET)
