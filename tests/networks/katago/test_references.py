"""Our outputs against those of the KataGo program."""

import pytest

from tests.networks.katago import downloads, tiny
from tests.networks.katago.references import assert_agrees
from tests.support import IS_THOROUGH


@pytest.mark.slow
@pytest.mark.parametrize("name", downloads.KATRAIN if IS_THOROUGH else [downloads.USUAL])
def test_a_real_network_gives_what_katago_gives(name):
    if not downloads.find(name):
        downloads.fetch(name)
    assert_agrees(downloads.find(name), name)


@pytest.mark.parametrize("version", range(8, 17))
def test_a_tiny_file_of_each_version_from_8_to_16_gives_what_katago_gives(tmp_path, version):
    assert_agrees(tiny.write(tmp_path, version, is_text=version % 2), f"tiny{version}")
