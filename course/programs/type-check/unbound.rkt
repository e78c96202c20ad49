(let ([x x]) x)
