"""From bytes, folders, zips and LMS downloads to each student's answer texts."""
