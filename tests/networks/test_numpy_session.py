"""The static site runs the built-in networks with NumPy, and must agree with onnxruntime."""

import numpy as np
import pytest

from mcts.networks.model import onnx_session
from mcts.networks.network import OUTPUTS, shipped_model
from mcts.networks.numpy_session import NumpySession

onnx = pytest.importorskip("onnx")
pytest.importorskip("onnxruntime")


@pytest.mark.parametrize("game", ["tic_tac_toe", "connect_four"])
@pytest.mark.parametrize("batch", [1, 7])
def test_it_gives_what_onnxruntime_gives(game, batch):
    model = shipped_model(game).read_bytes()
    ours, theirs = NumpySession(model), onnx_session(model)
    [port] = theirs.get_inputs()
    assert ours.get_inputs() == [(port.name, port.type, port.shape)]
    planes = np.random.default_rng(1).integers(2, size=(batch, *port.shape[1:])).astype("f4")
    given = {port.name: planes}
    for found, wanted in zip(ours.run(OUTPUTS, given), theirs.run(OUTPUTS, given), strict=True):
        np.testing.assert_allclose(found, wanted, rtol=1e-4, atol=1e-4, strict=True)


def test_what_it_cannot_run_is_refused():
    model = onnx.load(shipped_model("tic_tac_toe"))
    model.graph.node[1].op_type = "Elu"
    with pytest.raises(NotImplementedError, match="Elu"):
        NumpySession(model.SerializeToString())
    next(each for each in model.graph.node[0].attribute if each.name == "group").i = 2
    with pytest.raises(NotImplementedError, match="Conv with another group"):
        NumpySession(model.SerializeToString())
