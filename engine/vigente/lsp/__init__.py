"""The language server: a thin shell over `vigente.editing`."""
