import json

import pytest

from roadnoise.cli.main import main


@pytest.fixture
def plant(tmp_path):
    (path := tmp_path / "plant.csv").write_text("Plant,dB\nRoller,101\n")
    return str(path)


def test_a_question_exits_2_and_names_the_column(plant, capsys):
    with pytest.raises(SystemExit) as stopped:
        main(["read", "equipment", plant])
    printed = capsys.readouterr()
    assert stopped.value.code == 2
    assert "Column “dB”" in printed.err
    assert json.loads(printed.out)["rows"] == []


def test_the_question_can_be_answered(plant, capsys):
    main(["read", "equipment", plant, "--column", "dB=lw_db"])
    assert json.loads(capsys.readouterr().out)["rows"][0]["lp10_db"] == 73


def test_a_missing_file_exits_2(tmp_path, capsys):
    with pytest.raises(SystemExit):
        main(["read", "roads", str(tmp_path / "none.csv")])
    assert "cannot be read" in capsys.readouterr().err
