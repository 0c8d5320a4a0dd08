"""Everything that the desk says, by language."""
