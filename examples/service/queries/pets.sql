-- name: AddPet :one
INSERT INTO pet (name, kind) VALUES (:name, :kind) RETURNING id;

-- name: ListPets :many
-- The pets of the given kinds, by name.
SELECT * FROM pet WHERE kind IN (sqlc.slice(kinds)) ORDER BY name;
