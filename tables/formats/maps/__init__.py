"""KML and ArcGIS JSON, as features."""
