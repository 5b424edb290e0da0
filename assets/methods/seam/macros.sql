create macro seam_unit(plant, month) as plant || ' ' || strftime(month, '%Y-%m');
