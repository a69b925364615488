"""What happens over a motion, be it planar or spatial: its ranges, strokes and dead positions."""
