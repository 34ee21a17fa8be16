import sys
from itertools import combinations

import matplotlib
import numpy as np
import pytest
from matplotlib.patches import Rectangle
from matplotlib.text import Text

import ferrers
from ferrers import InputError, Matrix
from ferrers.core.problems import PROBLEMS
from ferrers.plots import plot_matrix, plot_tree
from ferrers.plots.outlines import boundary, runs

pytestmark = pytest.mark.filterwarnings("ignore:Glyph")

ROWS = ["$x^$", "<b>bold</b>", "=1+1", "a" * 300, "two\nlines"]
VALUES = [[1, 1, 0, 1, 1], [1, 0, 1, 0, 0], [0, 1, None, 1, 1], [1, 0, 1, 1, 0], [1, 0, 1, 0, 1]]
AWKWARD = Matrix(VALUES, ROWS, ["\\frac", "_under", "語", "50%", "$\\bad{$"])


def solved(matrix, problem, k=2):
    k = k if PROBLEMS[problem].takes_k else None
    return ferrers.solve(matrix, problem, k=k, method="anneal", iterations=300, threads=1)


def texts(figure):
    """The texts that are drawn; hidden axes keep their tick labels."""
    hidden = {
        text
        for axes in figure.axes
        if not axes.axison
        for axis in (axes.xaxis, axes.yaxis)
        for text in axis.findobj(Text)
    }
    found = figure.findobj(Text)
    return [t for t in found if t.get_text().strip() and t.get_visible() and t not in hidden]


def assert_tidy(figure):
    """Every text is inside the figure, and no two upright or vertical ones overlap."""
    figure.draw_without_rendering()
    boxes = [(text, text.get_window_extent()) for text in texts(figure)]
    for text, box in boxes:
        assert all(figure.bbox.contains(*corner) for corner in box.corners()), text
    square = [(text, box.padded(-1)) for text, box in boxes if text.get_rotation() % 90 == 0]
    for (first, a), (second, b) in combinations(square, 2):
        assert not a.overlaps(b), (first, second)


@pytest.mark.parametrize(
    ("problem", "kind"),
    [
        *((name, "matrix") for name in ("circular", "k-nested", "banded", "cobmf-sym", "ordinal2")),
        ("cobmf", "circular"),
        ("cobmf", "linear"),
        ("cobmf-sym", "circular"),
        ("cobmf-sym", "linear"),
        ("ordinal2", "biplot"),
        ("c1p", "tree"),
    ],
)
def test_labels_stay_plain_text_and_apart(problem, kind):
    figure = solved(AWKWARD, problem).plot(kind=kind)
    assert any("$" in text.get_text() for text in texts(figure))
    assert not any(text.get_parse_math() for text in texts(figure) if "$" in text.get_text())
    assert_tidy(figure)


@pytest.mark.parametrize(
    ("problem", "kind"),
    [("k-nested", "matrix"), ("obmf", "circular"), ("obmf", "linear"), ("ordinal2", "biplot")],
)
def test_large_matrices_thin_their_labels(problem, kind):
    values = np.random.default_rng(0).random((1300, 12)) < np.linspace(0.9, 0.1, 12)
    figure = solved(values, problem).plot(kind=kind)
    assert max(figure.get_size_inches()) < 22
    assert len(texts(figure)) < 300
    assert_tidy(figure)


@pytest.mark.parametrize("values", [[[0]], [[1]]])
def test_the_smallest_matrices(values):
    tiles, factors = solved(values, "cobmf-sym"), solved(values, "ordinal2")
    figures = [tiles.plot(kind=kind) for kind in ("matrix", "circular", "linear", "tree")]
    for figure in (*figures, factors.plot(kind="biplot")):
        assert any("cost 0, optimal" in text.get_text() for text in texts(figure))


def test_flips_are_marked_where_they_stand():
    values = [[1, 1, 1, 1], [1, 0, 1, 0], [1, 1, 1, 0], [1, 0, 0, 0], [0, 0, 0, 1]][::-1]
    result = ferrers.score(values, "nested", row_order=[4, 3, 2, 1, 0], column_order=range(4))
    marks = {line.get_marker(): line.get_xydata().tolist() for line in result.plot().axes[1].lines}
    assert marks == {"+": [[1, 1]], "x": [[3, 4]]}


def test_a_tile_that_wraps_is_outlined_in_pieces():
    saved = {"problem": "cobmf", "k": 1, "cost": 0, "lower_bound": 0, "status": "optimal"}
    saved |= {"row_order": [0], "column_order": [0, 1, 2], "flips": []}
    result = ferrers.load([[1, 0, 1]], saved | {"tiles": [{"rows": [0], "columns": [0, 2]}]})
    axes = result.plot().axes[1]
    pieces = [p for p in axes.get_children() if isinstance(p, Rectangle) and p is not axes.patch]
    assert [(p.get_x(), p.get_width()) for p in pieces] == [(-0.5, 1), (1.5, 1)]


def test_outline_geometry():
    assert runs([5, 0, 1, 3]) == [(0, 2), (3, 4), (5, 6)]
    segments = boundary(np.array([[True, True], [True, False]]))
    assert (len(segments), np.abs(np.diff(segments, axis=1)).sum()) == (6, 8)


def test_the_history_ends_at_the_result():
    result = solved(AWKWARD, "nested")
    cost, bound = result.plot(kind="history").axes[0].lines
    assert (cost.get_ydata()[-1], bound.get_ydata()[-1]) == (result.cost, result.lower_bound)


def test_a_tree_shows_its_nodes_and_leaves():
    tree = ferrers.PQRTree("abcdefg", ["ace", "bfg", "acd", "de"])
    drawn = [text.get_text() for text in plot_tree(tree).axes[0].texts]
    assert sorted(drawn) == sorted("PPPRabcdefg")


@pytest.mark.parametrize(
    ("suffix", "start"), [("png", b"\x89PNG"), ("SVG", b"<?xml"), ("pdf", b"%PDF")]
)
def test_files_are_repeatable_and_leave_matplotlib_alone(tmp_path, suffix, start):
    before = matplotlib.rcParams.copy(), "matplotlib.pyplot" in sys.modules
    for name in "ab":
        plot_matrix(AWKWARD, tmp_path / f"{name}.{suffix}")
    content = (tmp_path / f"a.{suffix}").read_bytes()
    assert content.startswith(start)
    assert content == (tmp_path / f"b.{suffix}").read_bytes()
    assert dict.items(before[0]) == dict.items(matplotlib.rcParams)
    assert before[1] == ("matplotlib.pyplot" in sys.modules)


def test_a_notebook_gets_escaped_labels():
    page = solved(AWKWARD, "nested")._repr_html_()
    assert "<b>" not in page
    assert "&lt;b&gt;bold" in page
    assert "data:image/png;base64," in page


def test_what_cannot_be_drawn_is_refused(tmp_path):
    result = solved(AWKWARD, "nested")
    with pytest.raises(InputError, match="tiles of obmf"):
        result.plot(kind="circular")
    with pytest.raises(InputError, match="did you mean 'biplot'"):
        result.plot(kind="byplot")
    with pytest.raises(InputError, match=r"\.png, \.svg or \.pdf"):
        result.plot(tmp_path / "a.bmp")


def test_the_plot_command(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ferrers.write(AWKWARD, "in.csv")
    ferrers.write([[1]], "other.csv")
    solved(AWKWARD, "obmf").save("r.json")
    assert command("plot", "in.csv", "r.json", "--kind", "linear")[0] == 0
    assert command("plot", "in.csv", "--kind", "tree", "-o", "tree.svg")[0] == 0
    assert {"r-linear.png", "tree.svg"} <= {path.name for path in tmp_path.iterdir()}
    assert command("plot", "other.csv", "r.json")[0] == 1
    assert "needs a result" in command("plot", "in.csv", "--kind", "history")[2]


@pytest.mark.parametrize(
    ("problem", "k", "kind", "size"),
    [
        ("k-nested", 3, "matrix", 5),
        ("obmf", 2, "circular", (4, 3)),
        ("ordinal2", None, "biplot", 4),
        ("obmf", "1-3", "curve", (3.3, 2.5)),
    ],
)
def test_a_picture_takes_the_size_asked_for(problem, k, kind, size):
    figure = solved(AWKWARD, problem, k).plot(kind=kind, size=size)
    assert tuple(figure.get_size_inches())[: np.size(size)] == pytest.approx(np.ravel(size))
    assert_tidy(figure)


def test_the_title_and_the_reordered_panel_alone():
    result = ferrers.solve(AWKWARD, "nested", one_weight=4)
    assert "a deletion costs 4" in result.plot().texts[0].get_text()
    figure = result.plot(title="$Birds^", reordered_only=True)
    assert (len(figure.axes), figure.texts[0].get_text()) == (1, "$Birds^")


def test_long_labels_stay_distinct():
    labels = [f"{'north ' * 6}{site}{' shore' * 6}" for site in ("bog", "fen")]
    shown = plot_matrix(Matrix([[1], [0]], labels)).axes[0].get_yticklabels()
    assert ["bog" in shown[0].get_text(), "fen" in shown[1].get_text()] == [True, True]


@pytest.mark.parametrize("kind", ["matrix", "linear"])
def test_many_tiles_have_their_own_colours_and_numbers(kind):
    figure = ferrers.solve(np.eye(12), "obmf", 12).plot(kind=kind, reordered_only=True)
    badges = [text for text in figure.axes[0].texts if text.get_bbox_patch()]
    assert sorted(int(text.get_text()) for text in badges) == list(range(1, 13))
    assert len({text.get_bbox_patch().get_edgecolor() for text in badges}) == 12


def test_ties_and_pieces_are_marked():
    result = ferrers.solve(np.eye(2), "nested", weights=[[1, 5], [1, 5]], ties=True)
    keys = [text.get_text() for text in result.plot().legends[0].texts]
    assert {"sometimes added (1)", "sometimes deleted (1)"} <= set(keys)
    figure = ferrers.solve([[1, 1, 0], [0, 0, 1]], "c1p").plot()
    assert figure.legends[0].texts[-1].get_text() == "2 pieces, in any order"
    assert figure.axes[1].collections[-2].get_segments()[0][:, 0].tolist() == [1.5, 1.5]


def test_reorder_draws_its_orders(command, tmp_path):
    words = ["--plot", tmp_path / "a.svg", "--size", 4, "--reordered-only", "--no-losses"]
    assert command("reorder", "karate", *words)[0] == 0
    assert 'width="288pt"' in (tmp_path / "a.svg").read_text()
