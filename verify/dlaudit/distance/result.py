"""What a distance computation returns."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Generic, TypeVar

Member = TypeVar("Member")


@dataclass(frozen=True)
class Distance(Generic[Member]):
    """Bounds on the least share of the weight that a member of the class gets wrong.

    `nearest` errs on exactly `distance`, and no member errs on less than `lower_bound`.
    """

    distance: Fraction
    lower_bound: Fraction
    nearest: Member

    def __post_init__(self) -> None:
        if not 0 <= self.lower_bound <= self.distance:
            raise AssertionError(f"unsound bounds: {self.lower_bound} and {self.distance}")

    @property
    def exact(self) -> bool:
        """Whether `distance` is the true distance, and not just an upper bound."""
        return self.lower_bound == self.distance
