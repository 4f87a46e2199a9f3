"""The imperfection factor α of the European buckling curve, from the rows of a study."""

from crosscheck.calibration.factors import Factors
from crosscheck.calibration.result import CurveCalibration, calibrate

__all__ = ["CurveCalibration", "Factors", "calibrate"]
