; A field may be any expression, and may be a pointer that a later field's allocation moves.
(define (box [n : Integer]) : (Vector Integer) (vector n))
(let ([n (read)])
  (let ([all (vector (box n) (vector-ref (vector (box 20)) 0) (if (< 3 n) (box 300) (box 0)) (box 0))])
    (+ (vector-ref (vector-ref all 0) 0)
       (+ (vector-ref (vector-ref all 1) 0) (vector-ref (vector-ref all 2) 0)))))
