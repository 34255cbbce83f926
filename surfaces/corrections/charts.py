from assessments.documents import figures
from surfaces.corrections.catalogue import Entry
from surfaces.methods.corrections import CorrectionSet

_MARKERS = "osD^vP"


def corrections_chart(sets: list[CorrectionSet], entries: list[Entry]) -> bytes:
    """Each surface's correction in each set, as SVG."""
    with figures.chart(width_cm=26, height_cm=10) as (figure, axes):
        for index, (each, marker) in enumerate(zip(sets, _MARKERS, strict=False)):
            values = [entry.corrections_db[each.key] for entry in entries]
            filled = {"markersize": 8} if index == 0 else {"markerfacecolor": "none", "markersize": 6}
            axes.plot(values, marker, label=each.name, **filled)
        axes.set_xticks(range(len(entries)), [entry.surface for entry in entries], rotation=50, ha="right")
        axes.axhline(0, color=figures.GREY, linewidth=0.8)
        axes.set_ylabel("Correction added to CRTN (dB)")
        figure.legend(loc="outside upper left", ncols=min(len(sets), 4))
        return figures.svg(figure)
