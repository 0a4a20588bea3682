"""The nonlinear method at medium resolution against fine, and whether its error estimate holds."""

import numpy as np
from common import ATHENA, KCS, NPL, SERIES_60, SYSSER_1, Report, lighter, published_hull, solve_all

import wavesolve as ws


def main() -> None:
    kcs = published_hull(KCS)
    cases = [
        ("Wigley", ws.wigley(), 0.25),
        ("Wigley", ws.wigley(), 0.316),
        ("Series 60", published_hull(SERIES_60), 0.25),
        ("Series 60", published_hull(SERIES_60), 0.3),
        *((f"KCS at {share:.0%} of its draft", lighter(kcs, share), 0.26) for share in (1, 0.85, 0.7)),
        ("NPL", published_hull(NPL), 0.5),
        ("Athena", published_hull(ATHENA), 0.31),
        ("Sysser 1", published_hull(SYSSER_1), 0.35),
        ("DTC, a slow ship", published_hull("dtc_openfoam.stl.gz"), 0.18),
        ("KVLCC2, a slow ship", published_hull("kvlcc2_lq_pymeshup.stl"), 0.15),
    ]
    jobs = [(hull, {"froude": fn, "resolution": each}) for each in ("fine", "medium") for _, hull, fn in cases]
    solved, report, rows = solve_all(jobs), Report(__file__, "Medium resolution against fine", 1, 1), []
    for n, (title, _, froude) in enumerate(cases):
        (fine,), (medium,) = solved[n].rows, solved[len(cases) + n].rows
        apart, estimate = medium["wave_resistance"] - fine["wave_resistance"], medium["error_estimate"]
        change, of_total = apart / fine["wave_resistance"], apart / fine["total_resistance"]
        inside = "yes" if abs(apart) <= estimate * medium["wave_resistance"] else "no"
        rows.append(
            (title, froude, 1000 * medium["cw"], f"{change:+.1%}", f"{of_total:+.2%}", f"{estimate:.1%}", inside)
        )
        report.axes[0].plot(100 * estimate, 100 * abs(change), "o", color="C0", label=None if n else "a case")
    report.axes[0].plot(*[np.array([0, 6])] * 2, "k--", label="the estimate just holds")
    report.axes[0].set(xlabel="Error estimate at medium (%)", ylabel="Medium against fine (%)")
    header = "Hull", "Fn", "1000 Cw", "Of the wave resistance", "Of the total", "Error estimate", "Inside it"
    report.table("Nonlinear, free", header, rows)
    report.save()


if __name__ == "__main__":
    main()
