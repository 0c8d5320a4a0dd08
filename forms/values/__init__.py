"""Values as people type them. Each parser gives one reading, or raises `Fault` with the cause."""
