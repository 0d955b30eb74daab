"""The small typed core that checked rules are lowered to, and that every executor runs."""
