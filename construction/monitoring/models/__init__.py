from construction.monitoring.models.follow_ups import FollowUp
from construction.monitoring.models.logs import Exclusion, Log, LogResult
from construction.monitoring.models.sheets import NoiseSheet, ShortEvent, VibrationSheet

__all__ = ["Exclusion", "FollowUp", "Log", "LogResult", "NoiseSheet", "ShortEvent", "VibrationSheet"]
