"""The files that a run writes: its report, and its shapes for ParaView."""
