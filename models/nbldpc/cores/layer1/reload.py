"""The register writes that load a new code into a running core."""

from nbldpc.cores.layer1.design import Layer1Design
from nbldpc.cores.registers import Command, Register, ReloadImage, Status

__all__ = ["Command", "Register", "ReloadImage", "Status", "reload_image"]


def reload_image(design: Layer1Design) -> ReloadImage:
    tables = design.tables()
    header = {
        Register.SIGNATURE: design.signature,
        Register.LAYERS: len(tables["layer"]),
        Register.BLOCKS: len(tables["block"]),
        Register.EDGES: len(tables["edge"]),
    }
    words = [
        entry.value >> shift & 0xFFFF_FFFF
        for entries in tables.values()
        for entry in entries
        for shift in range(0, entry.width, 32)
    ]
    return ReloadImage(header, words).with_check()
