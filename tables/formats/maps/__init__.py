"""GeoJSON, ArcGIS JSON, KML and shapefiles, each read as a sheet with a row for every feature."""
