"""Private. Text, tables, workbooks and atomic writes."""
