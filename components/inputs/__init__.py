"""From typed text, in a control, a link or a flag, to one validated request."""
