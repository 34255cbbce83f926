from datetime import datetime, time

from tests.files import read, refusal, rows, said, xlsx


def test_dates_are_day_first_unless_the_file_proves_otherwise():
    content = "Received,Details\n3/4/2027 9:00,a\n{} 9:00,b\n"
    assert rows("complaints", content.format("5/4/2027"), "received_at")[0] == datetime(2027, 4, 3, 9)
    assert rows("complaints", content.format("4/25/2027"), "received_at")[0] == datetime(2027, 3, 4, 9)
    assert "Row 3" in refusal("complaints", "Date,Details\n25/4/2027,a\n4/25/2027,b\n")


def test_spreadsheet_dates_times_and_phone_numbers():
    table = [
        ["Date", "Time", "Phone", "Complaint"],
        [(datetime(2027, 5, 6), "d/m/yy"), (time(22, 45), "h:mm"), 215550100, "Banging\nall night"],
        [46513, 130, "", "Beeping"],
    ]
    assert rows("complaints", xlsx({"Log": table}), "received_at", "phone", "description") == [
        (datetime(2027, 5, 6, 22, 45), "0215550100", "Banging\nall night"),
        (datetime(2027, 5, 6, 1, 30), "", "Beeping"),
    ]


def test_later_steps_are_not_mistaken_for_the_receipt():
    content = (
        "Date closed,Date received,Contact details,Details,Action taken,Closure details\n9/5/27,6/5/27,021 "
        "5,Hum,Moved it,Happy\n"
    )
    reading = read("complaints", content)
    row = reading.rows[0]
    assert (row["received_at"], row["closed_at"]) == (datetime(2027, 5, 6), datetime(2027, 5, 9))
    assert (row["description"], row["immediate_action"], row["closure"]) == ("Hum", "Moved it", "Happy")
    assert "No time is given" in said(reading, "assumed")
