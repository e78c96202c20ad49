(define (adder [n : Integer]) : (Integer -> Integer)
  (lambda: ([x : Integer]) : Integer (+ x n)))
((adder 40) 2)
