"""The scenarios that make `nbldpc verify` strict. docs/verification.md says what each is for."""
