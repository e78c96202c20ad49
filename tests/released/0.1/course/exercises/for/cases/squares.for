begin
  var i: integer
  var n: integer
  read n
  for i := 1 to n do
    write i * i
  end
  # The counter keeps its last value. After a loop with no rounds it has the first bound.
  write i
  for i := n to 1 do
    write 0
  end
  write i
end
