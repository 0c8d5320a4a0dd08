"""The application layer: what staff can do (`commands`) and see (`views`).

Every way in opens a `Desk`, parses its input, calls one of those, and words the result or the
`errors`. Both work in a `UnitOfWork`, which is one transaction.
"""
