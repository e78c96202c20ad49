# This is pm's largest integer, so the counter must not go past it.
begin
  var i: integer
  for i := 32766 to 32767 do
    write i
  end
end
