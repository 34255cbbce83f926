import math

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from construction.readers.fwd import READER
from construction.vibration.models import GroundConditions

AMPLITUDES_UM = (400, 200, 100, 50)
PEAKS_MM_S = [amplitude / 1000 * 2 * math.pi * 20 for amplitude in AMPLITUDES_UM[1:]]


def history(headings="Time (ms),Load (kN),D0,D300,D600,D1200", time_scale=1, scale=1):
    """Half a cycle at 20 Hz, whose peak velocity is 2πf times its amplitude."""
    times_ms = [step / 4 for step in range(101)]
    rows = ([t * time_scale, 40, *(a * scale * math.sin(math.pi * t / 25) for a in AMPLITUDES_UM)] for t in times_ms)
    return "\n".join([headings, *(",".join(f"{value:.6f}" for value in row) for row in rows)]).encode()


@pytest.mark.parametrize(
    "data",
    [
        history(),
        history("Time,Load,D0,D300,D600,D1200"),
        history("Time (s),Force,0 m (mm),0.3 m (mm),0.6 m (mm),1.2 m (mm)", time_scale=0.001, scale=0.001),
        history("time_ms,load,Sensor 1 at 0 mm,Sensor 2 at 300 mm,Sensor 3 at 600 mm,Sensor 4 at 1200 mm"),
    ],
    ids=["usual", "no units", "metres and millimetres", "numbered"],
)
def test_displacements_are_differentiated(data):
    summary = READER.read(data, "drop.csv").summary
    assert summary["sensor_distances_m"] == [0.3, 0.6, 1.2]
    assert summary["sensor_ppv_mm_s"] == pytest.approx(PEAKS_MM_S, rel=0.002)


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (history("Time (ms),Load,D1,D2,D3,D4"), "column “d1”: put the sensor's distance"),
        (history() + b"\n0,0,0,0,0,0", "row 103, column “time (ms)”: the time does not increase"),
        (history() + b"\n26,0,0,0,,0", "row 103, column “d600”: the displacement is missing"),
        (b"Time (ms),D300,D600,D900\n0,3,2,1", "at least 5 rows"),
    ],
    ids=["no distances", "two drops", "gap", "peaks only"],
)
def test_a_faulty_history_says_where(data, said):
    reading = READER.read(data, "drop.csv")
    assert not reading.ok
    assert said in " ".join(map(str, reading.problems)).lower()


def test_an_upload_leads_to_the_calculator_and_its_plots(web, council):
    client = web(council)
    form = {
        "history": SimpleUploadedFile("drop.csv", history()),
        "test_energy_j": 100,
        "energy_j": 400,
        "distance_m": 12,
    }
    page = client.post(reverse("vibration-calculators:fwd-history"), form, follow=True)
    # ppv falls as 1 / scaled distance with no scatter, and 12 m at 400 J is 20 times 0.3 m at 100 J.
    assert page.context["result"].ppv_mm_s == pytest.approx(PEAKS_MM_S[0] / 20, rel=0.01)
    for name in ("vibration", "fwd-fit"):
        plot = client.get(reverse("vibration-calculators:plot", args=[name]), page.context["request"].GET)
        assert plot["Content-Type"] == "image/svg+xml"


def test_a_project_keeps_its_fwd_test(web, contractor, project):
    client, url = web(contractor), reverse("vibration:ground", args=[project.pk])
    refused = client.post(
        url, {"sensor_distances_m": "0.3, 0.6, 0.9", "sensor_ppv_mm_s": "1, 2, 3", "test_energy_j": 90}
    )
    assert list(refused.context["form"].errors) == ["sensor_ppv_mm_s"]
    client.post(url, {"history": SimpleUploadedFile("drop.csv", history()), "test_energy_j": 100})
    assert GroundConditions.objects.get().fwd_fit().m == pytest.approx(-1, abs=0.001)
    client.post(url, {"soil_class": "II", "sensor_distances_m": "", "sensor_ppv_mm_s": ""})
    assert GroundConditions.objects.get().fwd_fit() is None
