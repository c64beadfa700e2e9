"""Programs for the IBM 1401 and the compatible 1460, and their running on SimH."""
