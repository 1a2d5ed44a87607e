profile: br
