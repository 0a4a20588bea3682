"""The tree and the compressed factors against direct sums and the dense matrix, on every fifth test of the fleet.

Each is solved at its middle speed. Its last pass is then made again on the same panels, by the slow twin, to a
third of the usual tolerances.
"""

from concurrent.futures import ProcessPoolExecutor
from unittest.mock import patch

import numpy as np
from common import Report
from tank_tests import TankTest, fleet

from wavesolve.kernels import threads
from wavesolve.methods.case import make_case
from wavesolve.methods.rankine import factors, passes, settle, sources
from wavesolve.methods.rankine.problem import Problem
from wavesolve.methods.settings import Settings


def difference(test: TankTest) -> tuple[int, float]:
    """The unknowns; and the force on the panels over its twin's, less one."""
    case = make_case(test.hull, test.water, Settings(method="nonlinear", attitude=test.attitude))
    settler = settle.Settler(Problem(case=case, speed=float(np.median(test.speed)), fineness=2 / 3))
    threads.ALONE.set(True)
    with threads.blas_on_one_core(), patch.object(settle, "nonlinear_pass", wraps=passes.nonlinear_pass) as one_pass:
        settler.solve(2 / 3)
        fast = settler.solve(1.0)
        force, (*arguments, tolerance) = fast.wave_forces.whole, one_pass.call_args.args
        with (
            patch.object(factors, "LEAF", 10**9),
            patch.object(sources, "FAR", 1e9),
            patch.object(passes, "_factors", return_value=None),
            patch.object(passes, "_ROUGH", 1.5e-3),
        ):
            return len(fast.sources), force / passes.nonlinear_pass(*arguments, tolerance / 3).wave_forces.whole - 1


def main() -> None:
    tests = fleet()[::5]
    report = Report(__file__, "The compressed solver against the dense one", 1, 1)
    with ProcessPoolExecutor() as pool:
        unknowns, apart = np.array(list(pool.map(difference, tests))).T
    report.axes[0].plot(unknowns, 100 * apart, "o", label="a hull")
    report.axes[0].set(xlabel="Unknowns", ylabel="Difference in the force (%)")
    rows = [(test.name, f"{n:,.0f}", f"{each:+.3%}") for test, n, each in zip(tests, unknowns, apart, strict=True)]
    report.table("Nonlinear, at medium", ("Hull", "Unknowns", "Difference in the force"), rows)
    report.save()


if __name__ == "__main__":
    main()
