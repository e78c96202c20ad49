# The body may leave the loop, or move the counter past the last bound.
begin
  var i: integer
  for i := 1 to 9 do
    exit when i = 3
  end
  write i
  for i := 1 to 9 do
    i := i + 3
  end
  write i
end
