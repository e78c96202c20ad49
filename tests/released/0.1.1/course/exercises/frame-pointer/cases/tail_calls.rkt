; The code of `count` is found before the argument is read, and so waits in a saved register.
(define (count [n : Integer]) : Integer
  (if (eq? n 0) 42 (count (read))))
(count 1)
