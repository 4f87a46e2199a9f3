import numpy as np
import pytest

from fibre.runtime.packing import Packer

KIND = np.dtype([("count", "i8"), ("pair", "f8", 2), ("size", "f8"), ("later", "f8")])


def test_record_is_filled_by_name_as_numpy_would():
    packer = Packer(KIND, up_to="later")
    table = packer.table([packer.row(size=2.5, pair=(1.0, -1.0), count=3)])
    assert table == np.array([(3, (1.0, -1.0), 2.5, 0.0)], KIND)


@pytest.mark.parametrize("fields", [{"count": 1, "pair": (0, 0)}, {"count": 1, "pair": (0, 0), "size": 1, "siez": 1}])
def test_forgotten_or_misspelt_field_raises(fields):
    with pytest.raises((KeyError, TypeError)):
        Packer(KIND, up_to="later").row(**fields)
