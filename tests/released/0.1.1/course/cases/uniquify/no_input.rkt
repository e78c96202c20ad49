; `read` traps even where its value is not used.
(begin (read) 42)
