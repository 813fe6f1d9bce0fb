"""Line lists, with a row for each person."""
