-- One row for each closed line that counts.
-- form: view
select * exclude (counts) from judged_lines where counts
