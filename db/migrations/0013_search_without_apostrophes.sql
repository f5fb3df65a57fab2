-- O'Brien is also found as obrien.
CREATE OR REPLACE FUNCTION spellings(key text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT umlaut_spellings(key)
        || CASE WHEN plain_punctuation(key) = key THEN '' ELSE E'\n' || umlaut_spellings(plain_punctuation(key)) END
        || CASE WHEN strpos(plain_punctuation(key), '''') = 0 THEN '' ELSE
            E'\n' || umlaut_spellings(replace(plain_punctuation(key), '''', ''))
        END
$$;

-- Whoever uses both tables takes users first. This also waits for the writers who have used the former function.
LOCK users IN SHARE MODE;
UPDATE user_search SET text = (SELECT search_text(users) FROM users WHERE id = user_id) WHERE strpos(text, '''') > 0;
