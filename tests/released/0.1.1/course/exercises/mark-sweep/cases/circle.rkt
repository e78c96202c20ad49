; A tuple holds a closure that holds the tuple. Only the closure leads to the number.
(let ([knot (vector (lambda: () : Integer 0) 2)])
  (begin
    (let ([far (vector 40)])
      (vector-set! knot 0 (lambda: () : Integer (+ (vector-ref far 0) (vector-ref knot 1)))))
    (let ([i 0])
      (while (< i 150) (begin (vector i i i i i i i i i i i i i i i i i i i i) (set! i (+ i 1)))))
    ((vector-ref knot 0))))
