"""The parts of the page. Each owns its ids, its `layout` and the callbacks that it `register`s.

A part that shows results has `show`, which `solve` calls with each answer.
"""

from . import controls, equations, header, panels, presentation, sharing, table

PARTS = header, controls, table, panels, equations, presentation, sharing
