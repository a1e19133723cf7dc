"""The coverage report as one HTML page, which needs no script and no other file."""

from collections import Counter
from collections.abc import Iterable

from jinja2 import Environment, PackageLoader, StrictUndefined

from nbldpc.cores.layer1.networks import NETWORKS
from nbldpc_flow.coverage.heat_map import heat_map
from nbldpc_flow.coverage.points import Point
from nbldpc_flow.coverage.report import Report, by_reason, percent
from nbldpc_tb.coverage.bins import GRIDS
from nbldpc_tb.coverage.functional import BINS


def render_page(report: Report) -> str:
    environment = Environment(
        loader=PackageLoader("nbldpc_flow.coverage"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(percent=percent, GRIDS=GRIDS, BINS=BINS)
    environment.filters.update(heat_map=heat_map, by_reason=by_reason, signals=_signals)
    numbered: dict[str, dict[str, int]] = {}
    for number, each in enumerate(report.permutations):
        numbered.setdefault(each.code, {})[each.network] = number
    used = {each.network for each in report.permutations}
    files = report.rtl.files if report.rtl else {}
    waived = {point: why for file in files.values() for point, why in file.waived.items()}
    return environment.get_template("report.html.j2").render(
        report=report,
        problems=report.problems(),
        numbered=numbered,
        networks=[name for name in dict.fromkeys([*NETWORKS, *sorted(used)]) if name in used],
        waived=waived,
    )


def _signals(points: Iterable[Point]) -> Counter[str]:
    """How many of these toggles each signal has."""
    return Counter(point.label.partition(":")[0].partition("[")[0] for point in points)
