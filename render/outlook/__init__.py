"""The outlook is the view from the bridge windows. It is drawn in software, with no GPU.

One picture takes this path. When the harbour is loaded, `land/scenery.py` builds all that stands still. For each frame,
`scene.py` asks `camera.py` where the eye is, `daylight.py` for the colours and `water/` for the waves and foam. It
lists the meshes of `vessels/` and `marks/`, each with its place. One compiled call in `painter.py` then has `raster/`
fill the solid faces into a depth buffer, puts sky, water and haze around them row by row, and adds wires, lamps and
rain. Last, `overlay.py` draws the window frames and the buttons. Begin with `scene.py`.

Three terms are used throughout. *Nearness* is 1 / depth, and is what the depth buffer holds. A thing's *sight* is the
greatest distance at which it is drawn, in metres, for a focal length of 1000 pixels. *Glow* is how much lamplight falls
on a face at night; above 1, the face shines like a lit window.
"""
