; A name means its nearest binding, even if a function has it too.
(define (x [y : Integer]) : Integer (+ y 1))
(define (twice [x : (Integer -> Integer)] [y : Integer]) : Integer (x (x y)))
(let ([y (twice x (read))])
  (let ([x (let ([y (+ y 10)]) y)])
    (+ (* x 100) y)))
