SELECT a.id, b.title, count(b.id) OVER () AS books
FROM author a LEFT JOIN book b ON b.author_id = a.id
WHERE a.name = :name;
