"""What is shown of an outcome: the results document, tables, pictures and the page."""
