"""The exact distance of a weighted table to decision lists, monotone lists or total orders.

The names in `__all__` are the stable interface.
"""

from dlaudit.distance.lists import list_distance
from dlaudit.distance.orders import order_distance
from dlaudit.distance.result import Distance

__all__ = ["Distance", "list_distance", "order_distance"]
