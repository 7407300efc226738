# ---
# jupyter:
#   jupytext:
#     text_representation:
#       extension: .py
#       format_name: percent
#       format_version: '1.3'
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Tides

# %%
heights = [2, 7, 4]
print(len(heights))

# %%
peak = max(heights)
print(peak)
