; Garbage: a ball in a box, with a new tuple for each moment.
(define (move [ball : (Vector Integer Integer)]) : (Vector Integer Integer)
  (let ([next (+ (vector-ref ball 0) (vector-ref ball 1))])
    (if (or (< next 0) (> next 1000))
        (vector (vector-ref ball 0) (- (vector-ref ball 1)))
        (vector next (vector-ref ball 1)))))

(define (after [n : Integer] [ball : (Vector Integer Integer)]) : Integer
  (if (eq? n 0) (vector-ref ball 0) (after (- n 1) (move ball))))

(after (read) (vector 0 7))
