"""A picture as plain data: its marks, layout, ticks, camera and rasters."""
