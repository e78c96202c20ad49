; Tuples are shared, not copied.
(let ([inner (vector (read) #t)])
  (let ([outer (vector inner (vector) inner (void))])
    (begin
      (read)
      (vector-set! (vector-ref outer 0) 0 (+ (vector-ref inner 0) 1))
      (let ([nothing (vector-set! inner 1 (eq? (vector-ref outer 2) inner))])
        (if (vector-ref inner 1)
            (+ (vector-ref (vector-ref outer 2) 0) (* 100 (vector-length outer)))
            0)))))
