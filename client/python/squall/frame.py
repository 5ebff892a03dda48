"""What a stage looks like at one tick, in NumPy arrays. Units are metres and seconds."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Iterable

import numpy as np
import numpy.typing as npt

Floats = npt.NDArray[np.floating[Any]]


def vectors(messages: Iterable[Any]) -> Floats:
    return np.array([(v.x, v.y, v.z) for v in messages], dtype=np.float64).reshape(-1, 3)


def places_of(lists: Any) -> Floats:
    places = np.array(lists.positions).reshape(-1, 3) + vectors([lists.origin])
    living: Floats = places[np.array(lists.ids) != 0]
    return living


@dataclass(frozen=True)
class Frame:
    tick: int
    time: float
    hash: int
    #: The wind at each probe.
    probes: dict[str, Floats]
    #: Where each actor is.
    actors: dict[str, Floats]
    #: The instances' names, and in that order how far the wind has moved each one's top: (N, 3).
    instances: list[str]
    sway: Floats
    #: Where each cloth's nodes are: (N, 3). A grid's run along its rows, from the top left.
    cloths: dict[str, Floats]
    #: How many particles each emitter has, and where they are, or a steady subset: (N, 3).
    counts: dict[str, int]
    particles: dict[str, Floats]
    #: The dynamic wind in each slice that was asked for: (rows, columns, 3).
    slices: list[Floats]
    #: The dynamic wind of the whole volume, indexed [x, y, z], if it was asked for.
    volume: Floats | None
    #: The volume's corner with the least x, y and z, and the side of a cell.
    origin: Floats
    cell_size: float
    #: The whole wind at the points that were asked for: (N, 3).
    samples: Floats

    @staticmethod
    def read(message: Any, slice_count: int) -> Frame:
        layers = [np.array(layer.wind, dtype=np.float32).reshape(layer.height, layer.width, 3)
                  for layer in message.slices]
        whole = layers[slice_count:]
        return Frame(
            tick=message.tick,
            time=message.time,
            hash=message.hash,
            probes={probe.name: vectors([probe.wind])[0] for probe in message.probes},
            actors={actor.name: vectors([actor.placement.position])[0] for actor in message.actors},
            instances=[instance.name for instance in message.instances],
            sway=vectors(instance.sway for instance in message.instances),
            cloths={cloth.name: np.array(cloth.nodes).reshape(-1, 3)
                    + vectors([cloth.placement.position]) for cloth in message.cloths},
            counts={emitter.name: emitter.count for emitter in message.emitters},
            particles={emitter.name: places_of(emitter.particles) for emitter in message.emitters},
            slices=list(layers[:slice_count]),
            volume=np.stack(whole).transpose(2, 0, 1, 3) if whole else None,
            origin=vectors([message.volume.origin])[0],
            cell_size=message.volume.cell_size,
            samples=np.array(message.samples, dtype=np.float32).reshape(-1, 3))
