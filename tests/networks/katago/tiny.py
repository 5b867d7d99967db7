"""Networks of a few random weights, in each version of KataGo's file format."""

import gzip

import numpy as np

WIDTH, HEAD = 8, 4
ACTIVATIONS = "ACTIVATION_MISH", "ACTIVATION_RELU"


class Writer:
    def __init__(self, version, is_text):
        self.version, self.is_text, self.parts = version, is_text, []
        self.chance, self.activations = np.random.RandomState(version), 0

    def words(self, *words):
        self.parts += [f"{word}\n".encode() for word in words]

    def weights(self, count, spread, centre=0):
        values = (centre + spread * self.chance.uniform(-1, 1, count)).astype("<f4")
        written = " ".join(f"{value:.9g}" for value in values).encode()
        self.parts.append((written if self.is_text else b"@BIN@" + values.tobytes()) + b"\n")

    def convolution(self, side, inputs, outputs):
        self.words("conv", side, side, inputs, outputs, 1, 1)
        self.weights(side * side * inputs * outputs, 2 / side / inputs**0.5)

    def matrix(self, inputs, outputs):
        self.words("matrix", inputs, outputs)
        self.weights(inputs * outputs, 2 / inputs**0.5)

    def bias(self, size):
        self.words("bias", size)
        self.weights(size, 0.3)

    def activation(self):
        self.activations += 1
        self.words("act", *[ACTIVATIONS[self.activations % 2]] * (self.version >= 11))

    def norm(self, size):
        self.words("norm", size, 0.001, 1, 1)
        for centre in (0, 1, 1, 0.2):
            self.weights(size, 0.3, centre)
        self.activation()

    def stage(self, side, inputs, outputs):
        self.norm(inputs)
        self.convolution(side, inputs, outputs)

    def ordinary(self, width):
        self.words("ordinary_block", "block")
        self.stage(3, width, width)
        self.stage(3, width, width)

    def pooling(self, width):
        self.words("gpool_block", "block")
        self.stage(3, width, HEAD)
        self.convolution(3, width, HEAD)
        self.norm(HEAD)
        self.matrix(3 * HEAD, HEAD)
        self.stage(3, HEAD, width)

    def trunk(self):
        self.words("trunk", 3, WIDTH, WIDTH, HEAD, HEAD, HEAD, *[0] * 6 * (self.version >= 15))
        self.convolution(3, 22, WIDTH)
        self.matrix(19, WIDTH)
        self.ordinary(WIDTH)
        self.pooling(WIDTH)
        self.words("nested_bottleneck_block", "block", 1)
        self.stage(1, WIDTH, HEAD)
        self.ordinary(HEAD)
        self.stage(1, HEAD, WIDTH)
        self.norm(WIDTH)

    def policy(self):
        channels = 4 if self.version >= 16 else 2 if self.version >= 12 else 1
        self.words("policy", *[channels, 0, 0, 0] * (self.version >= 17))
        self.convolution(1, WIDTH, HEAD)
        self.convolution(1, WIDTH, HEAD)
        self.norm(HEAD)
        self.matrix(3 * HEAD, HEAD)
        self.stage(1, HEAD, channels)
        self.matrix(3 * HEAD, HEAD if self.version >= 15 else channels)
        if self.version >= 15:
            self.bias(HEAD)
            self.activation()
            self.matrix(HEAD, channels)

    def value(self):
        self.words("value", *[0] * 3 * (self.version >= 17))
        self.convolution(1, WIDTH, HEAD)
        self.norm(HEAD)
        self.matrix(3 * HEAD, WIDTH)
        self.bias(WIDTH)
        self.activation()
        for size in (3, 6 if self.version >= 9 else 4):
            self.matrix(WIDTH, size)
            self.bias(size)
        self.convolution(1, HEAD, 1)


def unpacked(version=8, is_text=False):
    file = Writer(version, is_text)
    file.words("tiny", version, 22, 19, *[20, 21, 22, 23, 40, 0.25, 150] * (version >= 13))
    file.words(*[0] * 8 * (version >= 15))
    file.trunk()
    file.policy()
    file.value()
    return b"".join(file.parts)


def write(folder, version=8, is_text=False):
    path = folder / f"tiny{version}.{'txt' if is_text else 'bin'}.gz"
    path.write_bytes(gzip.compress(unpacked(version, is_text), mtime=0))
    return path
