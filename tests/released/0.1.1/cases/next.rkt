(+ (read) 1)
