"""What each result looks like, as plain data. HoloViews draws these pictures, and so does the page."""
