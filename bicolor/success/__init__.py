"""Where algorithms stop: the degree L at which half of an algorithm's runs succeed."""
